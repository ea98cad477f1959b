"""The SQLite project file, its edits and its migrations."""
