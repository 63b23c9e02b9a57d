/** This is the C program that a user starts from. It builds with any assets, and with none. */
export const newProgramInC = (headerName: string): string => `#include "video.h"
#include "audio.h"
#include "input.h"
#include "time.h"

// This names your textures, sounds and regions. Every build brings it up to date.
#include "${headerName}"

void main()
{
#ifdef ROMSMITH_REGIONS
    DefineAllRegions();
#else
    // Until a texture has regions, region 0 is as much of texture 0 as the screen can show.
    select_texture( 0 );
    if( get_selected_texture() == 0 )
    {
        select_region( 0 );
        define_region_topleft( 0, 0, 639, 359 );
    }
#endif

    int x = 40;
    int y = 60;
    select_gamepad( 0 );

    while( true )
    {
        int direction_x, direction_y;
        gamepad_direction( &direction_x, &direction_y );
        x += 2 * direction_x;
        y += 2 * direction_y;

        if( gamepad_button_a() == 1 )
            play_sound( 0 );

        clear_screen( make_color_rgb( 27, 29, 34 ) );

        // The console keeps its own texture selected if the cartridge has none.
        select_texture( 0 );
        if( get_selected_texture() == 0 )
        {
            select_region( 0 );
            draw_region_at( x, y );
        }

        print_at( 10, 10, "The d-pad moves region 0, and A plays sound 0." );
        end_frame();
    }
}
`;
