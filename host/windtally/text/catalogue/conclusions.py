"""The words for what a verification can and cannot conclude."""

from windtally.text.messages import Catalogue

MESSAGES: Catalogue = {}
