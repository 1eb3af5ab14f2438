"""Reads mails and saved web pages, and sorts out those that may bear on a width. It fetches nothing."""
