from book.command import main

raise SystemExit(main())
