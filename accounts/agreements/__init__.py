"""The entrustment contract and the privacy notice: their versions, and the proof of each acceptance."""
