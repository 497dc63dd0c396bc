"""The words for the notes and warnings on demand, sizing and irrigation."""

from windtally.text.messages import Catalogue

MESSAGES: Catalogue = {}
