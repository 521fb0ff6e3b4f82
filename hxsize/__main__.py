from hxsize.cli import main

main()
