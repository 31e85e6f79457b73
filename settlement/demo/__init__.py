"""A simulated market. Every company, site and figure in it is invented."""
