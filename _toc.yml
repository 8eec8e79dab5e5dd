format: jb-book
root: book/index
parts:
  - caption: Foundations
    numbered: 1
    chapters:
      - file: chapters/primer
  - caption: Five papers
    numbered: 1
    chapters:
      - file: chapters/kruse2008
      - file: chapters/hlx2007
      - file: chapters/kruse_sandberg2010
      - file: chapters/vpp2009
      - file: chapters/kapetanios_shin2003
  - caption: The tests at work
    numbered: 1
    chapters:
      - file: chapters/comparison
      - file: chapters/your_own_series
  - caption: The evidence
    chapters:
      - file: book/scoreboard
      - file: book/errata
      - file: book/levels
      - file: book/performance
  - caption: Reference
    chapters:
      - file: book/teaching
      - file: book/api
      - file: book/cli
      - file: book/files
      - file: book/data
      - file: book/contributing
      - file: book/publishing
      - file: book/references
