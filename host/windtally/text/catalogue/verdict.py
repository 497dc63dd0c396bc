"""The words for the verdict on a windpump."""

from windtally.text.messages import Catalogue

MESSAGES: Catalogue = {}
