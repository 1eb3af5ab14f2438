"""Searching the log of what has arrived."""

from django import forms

from circulars.models import Arrival
from core.forms.base import Form, TextField


class ArrivalSearchForm(Form):
    q = TextField(label="Search", required=False, widget=forms.SearchInput)
    outcome = forms.ChoiceField(required=False, choices=[("", "Any"), *Arrival.Outcome.choices])
