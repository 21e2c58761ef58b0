#include "material/proxies.h"

Map run_proxies(Material *m)
{
    (void)m;
    return (Map){0};
}
