"""The grid, table, plot and small parts that the pages share."""
