"""What calculators, practice, the quiz and the rig show with: one typesetter, canvas and style sheet."""
