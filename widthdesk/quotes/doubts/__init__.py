"""The general checks against a silent misread. They change no verdict, and only warn."""
