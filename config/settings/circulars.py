"""Writing, importing and printing circulars."""

from config.settings.environment import env

# Printed circulars go out under this name.
WIDTHDESK_OPERATOR = env.str("WIDTHDESK_OPERATOR", "").strip() or "widthdesk"

# Circulars can't import relief, so this is how a draft learns of the grants that it may announce.
WIDTHDESK_DESK_GRANTS = "lookup.drafts.desk_grants.desk_grants"

# The grid editor sends three fields a tier, and a circular can have thousands of tiers.
DATA_UPLOAD_MAX_NUMBER_FIELDS = 20_000
