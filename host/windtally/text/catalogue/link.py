"""The words for the warnings about a logger."""

from windtally.text.messages import Catalogue

MESSAGES: Catalogue = {}
