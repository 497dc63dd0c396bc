"""The words for the notes on a site's stored records."""

from windtally.text.messages import Catalogue

MESSAGES: Catalogue = {}
