"""What the bank reports, by statement or webhook: matching each transfer, and crediting it once."""
