"""The one reader of tables and series, for every front end. docs/inputs.md says what it understands."""
