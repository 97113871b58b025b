from reliability.models.log import Event, LifeStudy, Lifetime, Log, Total

__all__ = ["Event", "LifeStudy", "Lifetime", "Log", "Total"]
