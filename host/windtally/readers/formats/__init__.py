"""The formats of loggers and weather services: how each is recognised, and what it leaves unsaid."""
