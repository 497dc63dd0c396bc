"""The site folder on disk: its archive of raw data, and its visits."""
