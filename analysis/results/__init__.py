"""What a solve gives: records, and look-ups on them. The mechanics behind them is in `recovery`."""
