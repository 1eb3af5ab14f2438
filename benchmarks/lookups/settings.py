"""The product's settings, with the peer's route added."""

from config.settings import *  # noqa: F403

ROOT_URLCONF = "benchmarks.lookups.stock_view"
