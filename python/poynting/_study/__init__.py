"""A deck over many values of its symbols.

`plan` lists the designs, `question` says what is wanted of each, and `batches` has them solved, here or on a cluster.
`results` gathers what comes back, and `store` keeps it on disk. `run` takes these steps in turn.
"""

from .plan import Sample
from .run import study

__all__ = ["Sample", "study"]
