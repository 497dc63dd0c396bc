"""The words for the findings: what was found, the evidence for it, and what to check."""

from windtally.text.messages import Catalogue

MESSAGES: Catalogue = {}
