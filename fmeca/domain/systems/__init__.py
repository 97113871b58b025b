"""A system and its settings: methods, scales and rulebase."""
