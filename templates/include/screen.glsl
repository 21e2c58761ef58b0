// For shaders that read the frame that they are drawn into.

// From a pixel's clip-space x, y and w to its place in the frame's copy, or in its depth.
vec2 frame_coordinates(vec3 clip_xyw)
{
    return clip_xyw.xy / clip_xyw.z * frame.clip_to_frame.xy + frame.clip_to_frame.zw;
}
