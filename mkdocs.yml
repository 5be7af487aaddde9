site_name: uncres
site_description: Network resilience from experts' belief degrees
# Each page is a file of its own name, so the site can be read without a server.
use_directory_urls: false

theme:
  name: readthedocs
  # highlight.js would be fetched from another host. Pygments colours the code instead.
  highlightjs: false
  navigation_depth: 2

hooks: [docs/theme/hooks.py]
exclude_docs: |
  /theme/*.py
  __pycache__/
extra_css: [theme/style.css, theme/pygments.css]
watch: [README.md, CHANGELOG.md, CONTRIBUTING.md, uncres]

nav:
  - Start: README.md
  - Guide:
      - theory.md
      - commands.md
      - files.md
      - formats.md
      - direction.md
      - lines.md
      - experts.md
      - hazards.md
      - pictures.md
      - python.md
      - own-performance.md
      - design.md
      - recovery.md
      - topology.md
      - workers.md
  - Reference:
      - Overview: reference/index.md
      - reference/networks.md
      - reference/variables.md
      - reference/experts.md
      - reference/resilience.md
      - reference/performances.md
      - reference/models.md
      - reference/design.md
      - reference/recovery.md
      - reference/topology.md
      - reference/results.md
  - Background:
      - papers.md
      - performance.md
      - architecture.md
      - CONTRIBUTING.md
      - CHANGELOG.md

# With --strict, a page that the nav lacks or a link that leads nowhere fails the build.
validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

markdown_extensions:
  - pymdownx.highlight
  - pymdownx.superfences

plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [.]
          options:
            docstring_style: numpy
            docstring_section_style: list
            extensions: [docs/theme/defaults.py]
            filters: ["!^_"]
            members_order: source
            separate_signature: true
            show_root_heading: true
            show_root_full_path: true
            show_source: false
