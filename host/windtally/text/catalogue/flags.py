"""The words for the reasons why time was flagged or left out."""

from windtally.text.messages import Catalogue

MESSAGES: Catalogue = {}
