"""Settings, all from the environment. docs/operation.md lists them."""

from config.settings.accounts import *  # noqa: F403
from config.settings.api import *  # noqa: F403
from config.settings.base import *  # noqa: F403
from config.settings.circulars import *  # noqa: F403
from config.settings.database import *  # noqa: F403
from config.settings.jobs import *  # noqa: F403
from config.settings.logs import *  # noqa: F403
from config.settings.records import *  # noqa: F403
from config.settings.security import *  # noqa: F403
from config.settings.uploads import *  # noqa: F403
