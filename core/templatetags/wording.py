"""`{{ message|in_page_words }}`, for an error that no form has reworded."""

from django import template

from core.forms.wording import in_page_words

register = template.Library()
register.filter(in_page_words)
