"""Settings that are numbers or choices. A typo stops the program, and never passes for "off"."""

from django.core.exceptions import ImproperlyConfigured

from config.settings.environment import env
from core.values import BadValue, parse_choice, parse_yes_no, quoted


def whole_number(name: str, default: int) -> int:
    text = env.str(name, "").strip()
    digits = text.replace(",", "").replace("_", "")
    if text and not (digits.isascii() and digits.isdigit() and len(digits) < 16):
        raise ImproperlyConfigured(f"{name} is {quoted(text)}. Give a whole number, such as {default}.")
    return int(digits) if text else default


def yes_or_no(name: str) -> bool:
    try:
        return parse_yes_no(env.str(name, "") or "no")
    except BadValue as error:
        raise ImproperlyConfigured(f"{name}: {error}") from None


def one_of(name: str, choices: list[str], default: str) -> str:
    try:
        return parse_choice(env.str(name, "") or default, {choice: choice for choice in choices})
    except BadValue as error:
        raise ImproperlyConfigured(f"{name}: {error}") from None
