"""What every page shares: the frame, controls, live plots, links and downloads."""
