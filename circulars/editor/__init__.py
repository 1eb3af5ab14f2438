"""The grid editor. Its fields are named by their paths in the circular format, as errors are."""
