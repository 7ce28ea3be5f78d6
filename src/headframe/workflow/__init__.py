"""What the Snakefile needs: the plan of jobs, their fingerprints and their reporting. It imports nothing heavy."""
