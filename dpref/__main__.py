"""`python -m dpref`."""

from dpref.cli.main import main

raise SystemExit(main())
