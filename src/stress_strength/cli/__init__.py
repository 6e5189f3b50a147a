"""The commands. They read files, call the API and show its results; they hold no statistics."""
