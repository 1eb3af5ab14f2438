from relief.models.breakers import Breaker, Rescission
from relief.models.changes import ReliefChange
from relief.models.grants import Grant, Withdrawal
from relief.models.requests import ReliefRequest

__all__ = ["Breaker", "Grant", "ReliefChange", "ReliefRequest", "Rescission", "Withdrawal"]
