"""The chains that take some work to build: of weights, networks, users' rules and shared parts."""
