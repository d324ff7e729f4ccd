# Builds the atlas on every push, and publishes that of the default branch to GitLab Pages.
variables:
  STATIONS: <STATIONS>
  SOURCE: <SOURCE>
  PIP_CACHE_DIR: $CI_PROJECT_DIR/.pip-cache

.atlas:
  image: python:3.12
  cache:
    key: atlas
    paths:
      - .pip-cache
      - site/.rainatlas-cache
  script:
    - apt-get update
    - apt-get install -y libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0
    - pip install "${SOURCE:?Set the variable RAINATLAS_SOURCE to where rainatlas is installed from}"
    - rainatlas build "$STATIONS" --out site --strict
    - cp -r site/_site public
  artifacts:
    paths:
      - public

check:
  extends: .atlas
  rules:
    - if: $CI_COMMIT_BRANCH && $CI_COMMIT_BRANCH != $CI_DEFAULT_BRANCH

pages:
  extends: .atlas
  rules:
    - if: $CI_COMMIT_BRANCH == $CI_DEFAULT_BRANCH
