"""What the audit log and the webhooks, which know nothing of options, are told of the other apps."""

# The page of each type of record, by URL name.
WIDTHDESK_RECORD_PAGES = {
    "breaker": "desk-breaker",
    "circular": "circular",
    "class": "desk-class",
    "draft": "desk-draft",
    "proposal": "desk-proposal",
    "relief": "desk-relief",
    "root": "desk-root",
    "webhook": "desk-webhook",
}

# What a webhook can be limited to, and the first parts of the kinds of event that each takes in.
WIDTHDESK_EVENT_TOPICS = {
    "relief": ("Relief", ["relief"]),
    "circulars": ("Circulars", ["circular"]),
    "breakers": ("Breakers", ["breaker"]),
    "reference": ("Classes, roots and closures", ["class", "root", "closure", "reference"]),
}
