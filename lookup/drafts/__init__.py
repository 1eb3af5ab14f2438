"""What a draft circular would do, for staff only. Nothing here is stored."""
