# yaml-language-server: $schema=sweep.schema.json
# Which letter is each sketch nearest to?
options: {transform: translation}
inputs:
  - curve: sketches.csv#group=sketch,curve=*
    against: letters.csv#group=letter,curve=*
    labels: {pen: shaky}
