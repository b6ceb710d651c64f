# yaml-language-server: $schema=sweep.schema.json
# Where does the hook occur in the field?
options: {metric: discrete, transform: rigid, top: 4}
inputs:
  - {curve: hook.csv, points: field.csv}
