"""`python -m newton_seeker`."""

import sys

from newton_seeker.cli import main

if __name__ == "__main__":
    sys.exit(main())
