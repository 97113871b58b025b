"""RCM analyses, based on MSG-3."""
