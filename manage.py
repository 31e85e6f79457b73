#!/usr/bin/env python
from toe.cli import main

if __name__ == "__main__":
    main()
