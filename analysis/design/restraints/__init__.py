"""What restrains each run against flexure and twist."""
