"""The words for the notes and summaries of `plan`, `fleet` and `demo`."""

from windtally.text.messages import Catalogue

MESSAGES: Catalogue = {}
