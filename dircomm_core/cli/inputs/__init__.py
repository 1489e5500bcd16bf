"""Opening the network that a command line names. The commands and the app share it."""
