"""What the suites of bench/campaign.py share: timed runs, data, records, tables and plots."""
