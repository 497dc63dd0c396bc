"""The words for the notes on a well, its tests and its water."""

from windtally.text.messages import Catalogue

MESSAGES: Catalogue = {}
