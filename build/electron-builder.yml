appId: org.romsmith.Romsmith
productName: Romsmith
directories:
  output: dist
  buildResources: build
files:
  - out
  - resources
npmRebuild: false
fileAssociations:
  - ext: dcsrom
    name: DCS project
    mimeType: text/x-dcsrom
    role: Editor
  - ext: dcs
    name: DCS stream
    mimeType: audio/x-dcs
    role: Editor
