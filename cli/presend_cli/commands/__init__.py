"""One module for each subcommand, each with `configure(parser)` and `run(arguments)`."""
