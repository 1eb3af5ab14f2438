"""What every app needs: accounts, the audit log, the approval workflow, webhooks, the current rulebook."""

import core.released_names  # noqa: F401
