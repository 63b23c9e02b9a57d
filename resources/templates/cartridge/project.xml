<?xml version="1.0" encoding="UTF-8"?>
<rom-definition version="1.0">
    <rom type="cartridge" title="My cartridge" version="1.0" />
    <binary path="starter.vbin" />
    <textures />
    <sounds />
</rom-definition>
