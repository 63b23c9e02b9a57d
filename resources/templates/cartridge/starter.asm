; Shows a cartridge's textures and plays its sounds, however many it has.
; starter.vbin is this program, ready to pack. With Vircon32's tools installed, <binary> may name this file instead.
;
; R4 is the texture, R5 is the sound and R6 is the step of zoom. R2 and R3 are where the next character goes.

    out INP_SelectedGamepad, 0
    out GPU_ClearColor, 0xFF221D1B
    out GPU_MultiplyColor, 0xFFFFFFFF
    mov R4, 0
    mov R5, 0
    mov R6, 0
    call _play_sound

_frame:
    call _read_gamepad
    out GPU_Command, GPUCommand_ClearScreen
    call _draw_texture
    call _draw_captions
    wait
    jmp _frame

; A control's port holds 1 in the frame in which it goes down.
_read_gamepad:
    in R0, INP_GamepadButtonB
    ieq R0, 1
    iadd R6, R0
    imod R6, 3

    in R0, INP_GamepadRight
    in R1, INP_GamepadLeft
    in R2, CAR_NumberOfTextures
    mov R3, R4
    call _step
    mov R4, R3

    in R0, INP_GamepadDown
    in R1, INP_GamepadUp
    in R2, CAR_NumberOfSounds
    mov R3, R5
    call _step
    mov R5, R3
    or R0, R1
    in R1, INP_GamepadButtonA
    ieq R1, 1
    or R0, R1
    jt R0, _play_sound
    ret

; Steps R3 through R2 choices: forwards if the control in R0 has just gone down, and back if the one in R1 has.
_step:
    ieq R0, 1
    ieq R1, 1
    jf R2, _return
    iadd R3, R2
    iadd R3, R0
    isub R3, R1
    imod R3, R2
_return:
    ret

; A channel takes a sound only while it is stopped, and the BIOS may have left its own playing.
_play_sound:
    out SPU_Command, SPUCommand_StopAllChannels
    in R0, CAR_NumberOfSounds
    jf R0, _return
    out SPU_SelectedChannel, 0
    out SPU_ChannelAssignedSound, R5
    out SPU_Command, SPUCommand_PlaySelectedChannel
    ret

; A program cannot ask for a texture's size. The console pads each to 1024 by 1024 with clear pixels, so all that is drawn.
_draw_texture:
    in R0, CAR_NumberOfTextures
    jf R0, _return
    out GPU_SelectedTexture, R4
    out GPU_SelectedRegion, 0
    out GPU_RegionMinX, 0
    out GPU_RegionMinY, 0
    out GPU_RegionMaxX, 1023
    out GPU_RegionMaxY, 1023
    out GPU_RegionHotspotX, 0
    out GPU_RegionHotspotY, 0
    out GPU_DrawingPointX, 8
    out GPU_DrawingPointY, 52
    mov R0, _scales
    iadd R0, R6
    mov R0, [R0]
    out GPU_DrawingScaleX, R0
    out GPU_DrawingScaleY, R0
    out GPU_Command, GPUCommand_DrawRegionZoomed
    ret

; The BIOS has texture -1, with a region for each character.
_draw_captions:
    out GPU_SelectedTexture, -1
    mov R2, 8
    mov R3, 4
    in R7, CAR_NumberOfTextures
    mov R1, _no_textures
    jf R7, _end_first_line
    mov R1, _texture
    call _print
    mov R1, R4
    call _print_number
    mov R1, _texture_help
_end_first_line:
    call _print

    mov R2, 8
    mov R3, 26
    in R7, CAR_NumberOfSounds
    mov R1, _no_sounds
    jf R7, _print
    mov R1, _sound
    call _print
    mov R1, R5
    call _print_number
    mov R1, _sound_help

; Prints the text at R1.
_print:
    mov R0, [R1]
    jf R0, _return
    call _print_character
    iadd R1, 1
    jmp _print

; Prints the number in R1. The digits before its last are printed first, by the same routine.
_print_number:
    push R1
    idiv R1, 10
    jf R1, _print_last_digit
    call _print_number
_print_last_digit:
    pop R0
    imod R0, 10
    iadd R0, 48

; Prints the character in R0.
_print_character:
    out GPU_SelectedRegion, R0
    out GPU_DrawingPointX, R2
    out GPU_DrawingPointY, R3
    out GPU_Command, GPUCommand_DrawRegion
    iadd R2, 10
    ret

; At the last of these, the largest texture fits the screen.
_scales:
    float 1.0, 4.0, 0.25
_texture:
    string "Texture "
_texture_help:
    string ". Left and right choose, and B zooms."
_no_textures:
    string "No textures yet. Add a picture, and run this again."
_sound:
    string "Sound "
_sound_help:
    string ". Up and down choose, and A plays it again."
_no_sounds:
    string "No sounds yet. Add one, and run this again."
