"""Files for users: one writer for each format, and the whole build."""
