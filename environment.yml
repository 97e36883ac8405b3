# conda env create -f environment.yml. The dependencies themselves are in pyproject.toml.
name: hemilab
channels:
  - conda-forge
dependencies:
  - python>=3.11
  - pip
  - pip:
      - -e .
