from selector.cli.app import command

command()
