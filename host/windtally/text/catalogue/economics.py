"""The words for the notes and conclusions of the economics."""

from windtally.text.messages import Catalogue

MESSAGES: Catalogue = {}
