"""Files to cards to fields and back: containers, FORMATs, layouts, tables, diagnostics and the printer."""
