"""One folder for each kind of task; `registry` says what such a folder holds."""
