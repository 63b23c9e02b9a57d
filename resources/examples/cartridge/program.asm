; Plays sound 0 in a loop, and shows texture 0 in the middle of the screen.
; program.vbin is this program, ready to pack. With Vircon32's tools installed, <binary> may name this file instead.

    ; A channel takes a sound only while it is stopped, and the BIOS may have left its own playing.
    out SPU_Command, SPUCommand_StopAllChannels
    out SPU_SelectedSound, 0
    out SPU_SoundPlayWithLoop, 1
    out SPU_SelectedChannel, 0
    out SPU_ChannelAssignedSound, 0
    out SPU_Command, SPUCommand_PlaySelectedChannel

    ; Region 0 is the whole picture, held by its centre.
    out GPU_SelectedTexture, 0
    out GPU_SelectedRegion, 0
    out GPU_RegionMinX, 0
    out GPU_RegionMinY, 0
    out GPU_RegionMaxX, 191
    out GPU_RegionMaxY, 191
    out GPU_RegionHotspotX, 96
    out GPU_RegionHotspotY, 96
    out GPU_DrawingPointX, 320
    out GPU_DrawingPointY, 180
    out GPU_ClearColor, 0xFF221D1B

_frame:
    out GPU_Command, GPUCommand_ClearScreen
    out GPU_Command, GPUCommand_DrawRegion
    wait
    jmp _frame
