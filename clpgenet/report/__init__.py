"""An answer as JSON, tables, workbooks and pictures."""
